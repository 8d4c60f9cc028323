import { mount } from 'svelte';
import './kit/theme.css';
import App from './App.svelte';
import { workspace } from './cases/workspace.svelte.ts';
import { preferences } from './kit/preferences.svelte.ts';

preferences.start();
void workspace.start();
mount(App, { target: document.getElementById('app') ?? document.body });
