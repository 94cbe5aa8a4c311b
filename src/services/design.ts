// The compiled and typed design that most analyses start from.
export { compileTyped, typedDesignOf, type TypedDesign } from '../analysis/typedDesign';
