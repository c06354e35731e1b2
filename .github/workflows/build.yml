name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: bash .ci/run

  installers:
    strategy:
      fail-fast: false
      matrix:
        # The Linux build runs on no older system than the one that made it.
        system: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress
      - run: python dev.py test
      - run: python dev.py build

      - name: Install, self-test and remove on Linux
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install --yes xvfb ./dist/vaxgui_*.deb
          xvfb-run --auto-servernum --server-args "-screen 0 1366x768x24" vaxgui self-test
          sudo apt-get purge --yes vaxgui

      - name: Install, self-test and remove on Windows
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $folder = "$env:LOCALAPPDATA\Programs\vaxgui"
          Start-Process (Get-Item dist\*-setup.exe).FullName /S -Wait
          & "$env:LOCALAPPDATA\Microsoft\WindowsApps\vaxgui.cmd" self-test
          if ($LASTEXITCODE) { exit $LASTEXITCODE }
          Start-Process "$folder\uninstall.exe" /S -Wait
          if (Test-Path $folder) { throw "The uninstaller left $folder behind." }

      - name: Self-test from the disk image on macOS
        if: runner.os == 'macOS'
        run: |
          hdiutil attach dist/*.dmg -readonly -nobrowse -mountpoint "$RUNNER_TEMP/volume"
          "$RUNNER_TEMP/volume/vaxgui.app/Contents/MacOS/vaxgui" self-test

      - uses: actions/upload-artifact@v4
        with:
          name: vaxgui-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.deb
            dist/*.tar.gz
            dist/*-setup.exe
            dist/*.dmg
