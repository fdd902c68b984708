"""CSV, TSV and XLSX tables: finding the header and reading the rows."""
