# The cases that compile with template.escape=none but not with escaping on, each with its error:
# `unsafe-data` or `unbalanced-markup`. There are none: every case that has a page gives one in both modes.
{}
