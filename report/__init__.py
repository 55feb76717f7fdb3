"""What people look at: report.html, and the export to xlsx. Both read only the published tables."""
