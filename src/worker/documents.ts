// The work on whole documents that the page hands to a worker: opening, layout and exports.
import ELK from 'elkjs/lib/elk-api';
import elkWorkerUrl from 'elkjs/lib/elk-worker.min.js?url';
import { describeProblem, Problems } from '../compile/problems';
import { checkNames } from '../compile/structure';
import { arrange, placeMissing } from '../drawing/arrange';
import type { StateLayout } from '../drawing/states/layout';
import { moduleNamed } from '../edit/change';
import type { DocumentParts } from '../export/html/document';
import { looksLikeOurs, openModel, type Opened } from '../file/open';
import type { RtlOptions, RtlPreview } from '../rtl/export';
import { InputError } from '../model/errors';
import type { DrawnMachine } from '../model/machine';
import type { Model, Point } from '../model/model';
import type { Asked, Contents } from './importing';
import type { ZippedRtl } from './rtl';
import { sendChunks, type Chunk, type Remainder } from './chunks';

let started: InstanceType<typeof ELK> | undefined;
/** ELK is large, so it loads only when something has to be laid out. */
const elk: Pick<InstanceType<typeof ELK>, 'layout'> = {
  layout(graph) {
    started ??= new ELK({ workerUrl: elkWorkerUrl });
    return started.layout(graph);
  },
};

/** Reading, layout and exports, any of which can take seconds. */
export const documents = {
  async open(fileName: string, bytes: Uint8Array): Promise<Opened> {
    const { opened, asked } = await documents.openAny(fileName, bytes);
    if (!opened) throw new InputError(asked?.message ?? `${fileName} cannot be opened.`);
    return opened;
  },

  /** A model that can be drawn: its names tell things apart, and each node has a place. Or else what to ask the user. */
  async openAny(
    fileName: string,
    contents: Contents,
    chosen?: string,
    onLayout?: () => void,
  ): Promise<{ opened?: Opened & { path?: string }; asked?: Asked }> {
    const opened =
      contents instanceof Uint8Array && looksLikeOurs(contents)
        ? openModel(fileName, contents)
        : (await import('./importing')).openContents(fileName, contents, chosen);
    if ('wants' in opened) return { asked: opened };
    const problems = new Problems();
    checkNames(opened.model, problems);
    if (problems.hasErrors) throw new InputError(`${fileName}: ${describeProblem(problems.list()[0])}`);
    if (opened.model.modules.some(({ nodes }) => nodes.some(({ at }) => !at))) onLayout?.();
    return { opened: { ...opened, model: await placeMissing(opened.model, elk) } };
  },

  /** As `openAny`, with the model in chunks. */
  async openInChunks(
    fileName: string,
    contents: Contents,
    chosen: string | undefined,
    listener: { onLayout(): void; onChunk(chunk: Chunk): void },
  ): Promise<{ opened?: Omit<Opened, 'model'> & Remainder & { path?: string }; asked?: Asked }> {
    const { opened, asked } = await documents.openAny(fileName, contents, chosen, () => listener.onLayout());
    return {
      asked,
      opened: opened && { ...opened, ...(await sendChunks(opened.model, (chunk) => listener.onChunk(chunk))) },
    };
  },

  async exportRtl(model: Model, options: RtlOptions): Promise<ZippedRtl> {
    return (await import('./rtl')).zipped(model, options);
  },

  async previewRtl(model: Model, options: RtlOptions): Promise<RtlPreview> {
    return (await import('./rtl')).preview(model, options);
  },

  async designDocument(model: Model, parts: DocumentParts): Promise<string> {
    return (await import('../export/html/document')).writeCheckedDocument(model, parts, elk);
  },

  async layOutStates(machine: DrawnMachine): Promise<StateLayout> {
    return (await import('../drawing/states/layout')).layOutStates(machine, elk);
  },

  arrange(model: Model, module: string, names: ReadonlySet<string>): Promise<Map<string, Point>> {
    return arrange(model, moduleNamed(model, module), names, elk);
  },
};
