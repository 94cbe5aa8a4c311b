// Workcraft writes each object as a <node>, with one child for each Java class that it inherits from.
import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { InputError } from '../../model/errors';
import { decodeText } from '../../text/decode';
import type { Folder } from '../folder';
import { within } from '../format';

/** Its tree takes many times the room of its text. */
const MAX_XML_BYTES = 50 * 2 ** 20;

export function readXml(archive: Folder, entry: string): XmlElement | undefined {
  const bytes = archive.read(entry);
  return (
    bytes &&
    within(entry, () => {
      if (bytes.length > MAX_XML_BYTES)
        throw new InputError(`The XML is larger than the limit of ${MAX_XML_BYTES / 2 ** 20} MB.`);
      try {
        const { root } = parseXml(decodeText(bytes).trimStart());
        if (!root) throw new InputError('The XML has no root element.');
        return root;
      } catch (error) {
        if (!(error instanceof XmlError)) throw error;
        throw new InputError(`line ${error.line}: The XML is malformed: ${error.message.split(' (line ')[0]}.`);
      }
    })
  );
}

export function childrenOf(element: XmlElement | undefined, name?: string): XmlElement[] {
  return (element?.children ?? []).filter(
    (child): child is XmlElement => child instanceof XmlElement && (name === undefined || child.name === name),
  );
}

export function attribute(element: XmlElement | undefined, name: string): string | undefined {
  return element?.attributes[name]?.trim();
}

/** Without its package. */
export function classOf(element: XmlElement | undefined): string {
  return attribute(element, 'class')?.split('.').at(-1) ?? '';
}

/** By their names in lower case. */
export function propertiesOf(node: XmlElement): Map<string, string | undefined> {
  const properties = childrenOf(node).flatMap((part) => (part.name === 'node' ? [] : childrenOf(part, 'property')));
  return new Map(
    properties.map((each) => [
      attribute(each, 'name')?.toLowerCase() ?? '',
      attribute(each, 'value') ?? attribute(each, 'matrix'),
    ]),
  );
}

/** Java writes a double exactly, as in -0x1.7p3. */
export function javaNumber(text = ''): number {
  const match = /^(-?)0x([\da-f]+)\.?([\da-f]*)p([-+]?\d+)$/i.exec(text);
  if (!match) return text === '' ? NaN : Number(text);
  const [, sign, whole, fraction, exponent] = match;
  return parseInt(sign + whole + fraction, 16) * 2 ** (Number(exponent) - 4 * fraction.length);
}
