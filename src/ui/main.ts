import { mount } from 'svelte';
import './kit/theme.css';
import App from './App.svelte';
import { workspace } from './cases/workspace.svelte.ts';
import { preferences } from './kit/preferences.svelte.ts';

preferences.start();
void workspace.start();
// In a task of its own, since loading the script and drawing together keep the page busy too long.
setTimeout(() => mount(App, { target: document.getElementById('app') ?? document.body }));
