// The compile page's list of changes: filtering it, and choosing many at once.

function manage(form) {
  const boxes = [...form.querySelectorAll('[name=path]')];
  const all = form.querySelector('[data-choose-all]');
  const filter = form.querySelector('[data-filter]');
  const shown = () => boxes.filter((box) => !box.parentElement.hidden);

  const summarise = () => {
    all.checked = shown().some((box) => box.checked);
    all.indeterminate = all.checked && shown().some((box) => !box.checked);
    const chosen = boxes.filter((box) => box.checked).length;
    form.querySelector('[data-chosen-count]').textContent = `${chosen.toLocaleString('en-US')} selected`;
  };

  form.addEventListener('input', ({ target }) => {
    if (target === all) for (const box of shown()) box.checked = all.checked;
    if (target === filter) {
      const wanted = filter.value.trim().toLowerCase();
      for (const box of boxes) box.parentElement.hidden = !box.value.toLowerCase().includes(wanted);
    }
    summarise();
  });
  summarise();
}

document.querySelectorAll('[data-choices]').forEach(manage);
