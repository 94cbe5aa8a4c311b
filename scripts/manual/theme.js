// Gives the manual's pages the editor's theme, before they are painted. Both keep it under the same key.
/* global document, localStorage, matchMedia */
const THEME_KEY = 'garland.theme';

function storedTheme() {
  try {
    return JSON.parse(localStorage.getItem(THEME_KEY));
  } catch {
    return null;
  }
}

function toggleTheme() {
  const { dataset } = document.documentElement;
  dataset.theme = dataset.theme === 'dark' ? 'light' : 'dark';
  try {
    localStorage.setItem(THEME_KEY, JSON.stringify(dataset.theme));
  } catch {
    // With storage blocked, the choice holds for this page only.
  }
}

const systemTheme = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
document.documentElement.dataset.theme = storedTheme() ?? systemTheme;
document.addEventListener('DOMContentLoaded', () => {
  document.getElementById('theme').addEventListener('click', toggleTheme);
});
