import type { Design } from '../../compile/compile';
import type { Instance } from '../../compile/network';
import { isPortNode, interfaceOf } from '../../primitives/registry';
import { Namespace, quoted } from '../identifiers';
import { boundaryPorts, connectBoundary, isBoundary, type BoundaryPort, type ChannelSignals } from './boundary';
import { cellModule } from './cell';
import { instantiation, ModuleText } from './moduleText';

export interface RtlModule {
  readonly name: string;
  readonly text: string;
}

/** What a parent needs in order to instantiate a module. */
interface Face {
  readonly name: string;
  readonly clocked: boolean;
  /** The signals of each drawn port. */
  readonly ports: ReadonlyMap<string, ChannelSignals>;
  /** The ports of sources and sinks that come up from inside. */
  readonly boundary: readonly BoundaryPort[];
}

const SIGNALS = ['valid', 'ready', 'data'] as const;

/** One module for each distinct instance and primitive. The top module is the last. */
export function designModules(
  design: Design,
  forced: ReadonlySet<number>,
): { modules: RtlModule[]; top: string; ports: readonly BoundaryPort[] } {
  const writer = new HierarchyWriter(design, forced);
  const { name, boundary } = writer.instance(design.network.top);
  return { modules: [...writer.modules.values()], top: name, ports: boundary };
}

class HierarchyWriter {
  /** By text, so that instances that come out the same share a module. */
  readonly modules = new Map<string, RtlModule>();
  private readonly names = new Namespace(['tb'], true);
  private readonly topName: string;

  constructor(
    private readonly design: Design,
    private readonly forced: ReadonlySet<number>,
  ) {
    this.topName = this.names.claim(design.network.top.module.name);
  }

  instance(instance: Instance): Face {
    const { design } = this;
    const isTop = instance === design.network.top;
    const module = new ModuleText();
    const faces = new Map<string, Face>();
    const wanted: BoundaryPort[] = [];
    for (const [node, part] of instance.parts) {
      if (typeof part === 'number' && isBoundary(design, part, this.forced))
        wanted.push(...boundaryPorts(design, part));
      else {
        const face = typeof part === 'number' ? this.primitive(part) : this.instance(part);
        faces.set(node, face);
        for (const port of face.boundary) wanted.push({ ...port, name: `${node}_${port.name}` });
      }
    }

    // Handshakes claim their names first, so that a field called "valid" cannot take one.
    const names = new Map<BoundaryPort, string>();
    for (const port of wanted) if (typeof port.signal === 'string') names.set(port, module.names.claim(port.name));
    const boundary = wanted.map((port) => ({ ...port, name: names.get(port) ?? module.names.claim(port.name) }));
    const portsOfNode = new Map<number, BoundaryPort[]>();
    for (const port of boundary) portsOfNode.set(port.node, [...(portsOfNode.get(port.node) ?? []), port]);

    const ports = isTop ? new Map<string, ChannelSignals>() : this.declarePorts(instance, module);
    for (const port of boundary) module.ports.push(port);
    const signalsAt = this.declareChannels(instance, module, ports);

    for (const [node, part] of instance.parts) {
      const face = faces.get(node);
      if (face) {
        const inner = new Map<number, number>();
        const lifted = face.boundary.map(({ name, node: index }) => {
          inner.set(index, (inner.get(index) ?? -1) + 1);
          return [name, portsOfNode.get(index)![inner.get(index)!].name] as const;
        });
        const drawn = [...face.ports].flatMap(([port, own]) =>
          SIGNALS.flatMap((signal) =>
            own[signal] ? [[own[signal], signalsAt.get(`${node}.${port}`)![signal]!] as const] : [],
          ),
        );
        const clock = face.clocked
          ? ([
              ['clk', 'clk'],
              ['rst', 'rst'],
            ] as const)
          : [];
        module.block(instantiation(face.name, module.names.claim(node), [...clock, ...drawn, ...lifted]));
      } else {
        const own = portsOfNode.get(part as number)!;
        connectBoundary(design, module, own, signalsAt.get(`${node}.${own[0].direction === 'input' ? 'o' : 'i'}`)!);
      }
    }
    module.clocked = isTop || [...faces.values()].some((face) => face.clocked);
    const name = this.register(`Module ${quoted(instance.module.name)}.`, instance.module.name, module, isTop);
    return { name, clocked: module.clocked, ports, boundary };
  }

  private primitive(index: number): Face {
    const { primitive, ports, inputs, outputs } = this.design.network.nodes[index];
    const module = cellModule(this.design, index);
    const channels = [...inputs, ...outputs];
    const signals = [...ports.inputs, ...ports.outputs].map((port, k): [string, ChannelSignals] => [
      port,
      {
        valid: `${port}_valid`,
        ready: `${port}_ready`,
        data: this.design.layouts[channels[k]].width > 0 ? `${port}_data` : undefined,
      },
    ]);
    const name = this.register(`${primitive.title}. ${primitive.help}`, primitive.kind, module, false);
    return { name, clocked: module.clocked, ports: new Map(signals), boundary: [] };
  }

  private declarePorts({ module: drawn, channels }: Instance, module: ModuleText): Map<string, ChannelSignals> {
    const indexAt = new Map(
      drawn.channels.flatMap(({ name, from, to }) => [from, to].map((end) => [end, channels.get(name)!] as const)),
    );
    const { inputs } = interfaceOf(drawn);
    return new Map(
      drawn.nodes.filter(isPortNode).map(({ name }) => {
        const [forward, backward] = inputs.includes(name)
          ? (['input', 'output'] as const)
          : (['output', 'input'] as const);
        const { width } = this.design.layouts[indexAt.get(`${name}.${forward === 'input' ? 'o' : 'i'}`)!];
        const valid = module.port({ name: `${name}_valid`, direction: forward, width: 1 });
        const ready = module.port({ name: `${name}_ready`, direction: backward, width: 1 });
        return [
          name,
          {
            valid,
            ready,
            data: width > 0 ? module.port({ name: `${name}_data`, direction: forward, width }) : undefined,
          },
        ];
      }),
    );
  }

  /** Gives the signals at each `node.port`. A channel at one of the module's own ports uses that port's. */
  private declareChannels(
    instance: Instance,
    module: ModuleText,
    ports: ReadonlyMap<string, ChannelSignals>,
  ): Map<string, ChannelSignals> {
    const signalsAt = new Map<string, ChannelSignals>();
    for (const { name, from, to } of instance.module.channels) {
      const { width } = this.design.layouts[instance.channels.get(name)!];
      const [entry, exit] = [from, to].map((end) => ports.get(end.slice(0, end.indexOf('.'))));
      const signals = entry ??
        exit ?? {
          valid: module.signal(`${name}_valid`, 1),
          ready: module.signal(`${name}_ready`, 1),
          data: width > 0 ? module.signal(`${name}_data`, width) : undefined,
        };
      if (entry && exit) {
        module.assign(exit.valid, entry.valid);
        module.assign(entry.ready, exit.ready);
        if (exit.data) module.assign(exit.data, entry.data!);
      }
      signalsAt.set(from, signals).set(to, signals);
    }
    return signalsAt;
  }

  private register(comment: string, stem: string, module: ModuleText, isTop: boolean): string {
    const body = module.render();
    const key = comment + body;
    if (!this.modules.has(key)) {
      // The top module's name is a prefix, so that two exported designs can be compiled together.
      const name = isTop ? this.topName : this.names.claim(`${this.topName}_${stem}`);
      this.modules.set(key, { name, text: `// ${comment}\nmodule ${name}${body}` });
    }
    return this.modules.get(key)!.name;
  }
}
