"""Reading a planner's tables. A reading is forced by the file, or the user is asked.

1. Cells: `fzframework.Sheet` finds the header, and reads a cell as a name, a number or a date.
2. A proposal: `headings` and `proposal` give each column a meaning, `kinds` each table a kind, and
   `layouts` bring it to a row for each fact.
3. Checks: `steps`, `statuses` and `checks` put their doubts into `questions`.
4. The shop: `shop` runs all this, and builds it with `operations`, `jobs`, `additions`, `progress`.
"""
