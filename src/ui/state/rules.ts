// What the table of rules shows. The table itself loads on demand.
import { create } from 'zustand';
import type { Cell } from '../../edit/machines/rules';
import type { ModelNode, Module } from '../../model/model';
import { isDrawn } from '../../primitives/drawn';
import { machine } from '../../primitives/machine/machine';
import { showTab } from './screen';

interface RulesView {
  /** The machine that was selected last. */
  readonly node?: string;
  readonly cursor: Cell;
  /** Whether the table is to take the keyboard as soon as it is there. */
  readonly wantsFocus: boolean;
  /** By default the table, with the diagram beside it on a wide screen. */
  readonly views?: { readonly table: boolean; readonly diagram: boolean };
}

export const FIRST_CELL: Cell = { row: 0, column: 'name' };

export const useRulesView = create<RulesView>(() => ({ cursor: FIRST_CELL, wantsFocus: false }));

export const isMachine = (node: ModelNode): boolean => isDrawn(node, machine);

export const hasMachines = ({ nodes }: Module): boolean => nodes.some(isMachine);

/** Opens the table on a machine of the module on show. */
export function showRules(node: string, cursor?: Cell): void {
  useRulesView.setState((view) => ({
    node,
    cursor: cursor ?? (view.node === node ? view.cursor : FIRST_CELL),
    wantsFocus: true,
    views: view.views && { ...view.views, table: true },
  }));
  showTab('rules');
}
