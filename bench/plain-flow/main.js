// The peer of the canvas benchmark: React Flow as its first tutorial uses it, on the same drawing.
import { ReactFlow, useNodesState } from '@xyflow/react';
import '@xyflow/react/dist/style.css';
import { createElement, useEffect } from 'react';
import { createRoot } from 'react-dom/client';

const { document, drawing } = globalThis;
const first = drawing.nodes.map(({ name, at: [x, y] }) => ({
  id: name,
  position: { x, y },
  data: { label: name },
  sourcePosition: 'right',
  targetPosition: 'left',
  style: { width: 80 },
}));
const edges = drawing.channels.map(({ name, from, to }) => ({
  id: name,
  source: from.split('.')[0],
  target: to.split('.')[0],
  type: 'step',
}));

function Page() {
  const [nodes, setNodes, onNodesChange] = useNodesState(first);
  useEffect(() => {
    globalThis.showCycle = (cycle) =>
      setNodes((all) => all.map((node, k) => ({ ...node, data: { label: `${(cycle + k) % 3}/2` } })));
  }, [setNodes]);
  return createElement(ReactFlow, { nodes, edges, onNodesChange, fitView: true, minZoom: 0.02, panOnScroll: true });
}

createRoot(document.getElementById('root')).render(createElement(Page));
