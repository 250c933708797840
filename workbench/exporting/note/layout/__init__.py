"""What the .docx and the PDF share: fonts, page dimensions and the widths of columns."""
