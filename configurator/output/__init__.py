"""Results for people: the terminal, reports, workbooks and plots."""
