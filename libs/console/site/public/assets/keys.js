// Keyboard shortcuts: `/` searches, `g` and a letter goes to a page, and `?` lists them.

const dialog = document.getElementById('keys');
const links = new Map([...document.querySelectorAll('[data-key]')].map((link) => [link.dataset.key, link]));

function element(name, ...children) {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

for (const [key, link] of links) {
  const keys = element('dt', element('kbd', 'g'), ' ', element('kbd', key));
  dialog.querySelector('dl').append(keys, element('dd', link.textContent));
}
document.querySelector('[data-show-keys]').addEventListener('click', () => dialog.showModal());

let previousKey;
document.addEventListener('keydown', (event) => {
  const { key, target, ctrlKey, metaKey, altKey } = event;
  const isTyping = target.matches('textarea, select, input:not([type=checkbox])');
  if (isTyping && key === 'Escape') target.blur();
  if (isTyping || ctrlKey || metaKey || altKey) return;

  const search = document.querySelector('[type=search]');
  if (key === '/' && search) {
    event.preventDefault();
    search.focus();
    search.select();
  } else if (key === '?') dialog.showModal();
  else if (previousKey === 'g') links.get(key)?.click();
  previousKey = key;
});
