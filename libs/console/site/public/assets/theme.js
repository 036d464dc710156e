// The theme is the system's until the operator picks the other. The page's head applies a stored choice.

document.querySelector('[data-switch-theme]').addEventListener('click', () => {
  const { dataset } = document.documentElement;
  const usual = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  const wanted = (dataset.theme || usual) === 'dark' ? 'light' : 'dark';
  dataset.theme = wanted === usual ? '' : wanted;
  localStorage.setItem('samovar-theme', dataset.theme);
});
