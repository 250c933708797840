name: Windows

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  tests:
    runs-on: windows-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Test
        run: python packaging/start.py test

  bundle:
    runs-on: windows-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install NSIS
        run: choco install nsis --yes --no-progress
      - name: Build
        run: python packaging/start.py bundle
      - name: Try the portable zip
        run: |
          Expand-Archive (Get-Item dist/*-windows.zip).FullName "$env:RUNNER_TEMP/portable"
          python packaging/smoke.py "$env:RUNNER_TEMP/portable/apaa-workbench"
      - name: Try the installer
        run: python packaging/smoke.py (Get-Item dist/*-setup.exe).FullName
      - uses: actions/upload-artifact@v4
        with:
          name: apaa-workbench-windows
          if-no-files-found: error
          path: |
            dist/*-windows.zip
            dist/*-setup.exe
