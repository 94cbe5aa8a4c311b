import { createRoot } from 'react-dom/client';
import { App } from './shell/App';
import { Fallback } from './shell/Fallback';
import { startEditor } from './start';
import './styles/index.css';

void startEditor().then(() => {
  createRoot(document.getElementById('root')!).render(
    <Fallback>
      <App />
    </Fallback>,
  );
});
