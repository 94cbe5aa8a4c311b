// Adds an assertion on state or a probe, and opens its form.
import type { Property } from '../../elaborate/writtenPaths';
import { moduleNamed } from '../../edit/change';
import { addProperty, assertionOn } from '../../edit/properties/lists';
import { probeBetween } from '../../edit/properties/proposal';
import type { Model, Module } from '../../model/model';
import { edit, NOTHING_SELECTED } from '../state/document';
import { selectedNodes } from '../state/navigation';
import { openProperty } from '../state/openProperty';
import { selected } from '../state/selection';

/** `focus` is the part whose field gets the keyboard. */
export function addAndOpen(make: (model: Model, module: Module) => Property, focus: string): void {
  edit((model, module) => {
    const added = addProperty(model, module, make(model, moduleNamed(model, module)));
    openProperty(added.place, focus, { isNew: true });
    return { model: added.model, selection: NOTHING_SELECTED };
  });
}

export function assertOnSelected(): void {
  addAndOpen(() => assertionOn(selectedNodes()[0]), 'always');
}

export function probeSelected(): void {
  addAndOpen((model, module) => probeBetween(model, module, [...selected().channels]), 'name');
}
