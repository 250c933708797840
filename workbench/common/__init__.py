"""What every layer uses: errors, language, numbers, files and the fields of a study."""
