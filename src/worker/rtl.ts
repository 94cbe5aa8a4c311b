// The editor's RTL. It is written from the document as it is, because notes and places count here and not in a run.
import type { Design } from '../compile/compile';
import { prepare } from '../compile/prepare';
import { describeProblem } from '../compile/problems';
import { exportRtl, previewRtl, rtlWarnings, type RtlOptions, type RtlPreview } from '../rtl/export';
import { rtlRefusal } from '../rtl/refusal';
import { zipFiles } from '../export/zip';
import { InputError } from '../model/errors';
import type { Model } from '../model/model';

function ready(model: Model, options: RtlOptions): [Design, RtlOptions] {
  const refusal = rtlRefusal(model);
  if (refusal) throw new InputError(refusal.message);
  const { design, scenario, problems } = prepare(model);
  if (!design) throw new InputError(`There is no RTL while the model has an ${describeProblem(problems[0])}`);
  return [design, { ...options, ...scenario }];
}

export interface ZippedRtl {
  readonly zip: Uint8Array;
  readonly warnings: readonly string[];
}

export function zipped(model: Model, options: RtlOptions): ZippedRtl {
  const [design, complete] = ready(model, options);
  return { zip: zipFiles(exportRtl(design, complete)), warnings: rtlWarnings(design) };
}

export function preview(model: Model, options: RtlOptions): RtlPreview {
  return previewRtl(...ready(model, options));
}
