"""From a view to HTML and PDF: Jinja, fonts, the PDF engine and binding."""
