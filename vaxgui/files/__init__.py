"""Internal: tables in; projects, CSV, figures, reports and SBML out. No Qt."""
