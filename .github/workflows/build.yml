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
    strategy:
      fail-fast: false
      matrix:
        include:
          - { python: "3.11", stages: "" }
          - { python: "3.15", stages: pins tests }
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
      - run: bash .ci/run ${{ matrix.stages }}

  installers:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The Linux build runs on no older system than the container that made it.
          - { system: ubuntu-24.04, container: "ubuntu:22.04" }
          - { system: windows-2025 }
          - { system: macos-15 }
    runs-on: ${{ matrix.system }}
    container: ${{ matrix.container }}
    timeout-minutes: 60
    steps:
      - name: Prepare the container
        if: runner.os == 'Linux'
        run: |
          export DEBIAN_FRONTEND=noninteractive
          apt-get update
          apt-get install --yes ca-certificates git libexpat1 libsqlite3-0 lsb-release xauth xvfb
          # The runner's own Pythons need its newer C library, so one is fetched for this system.
          echo "AGENT_TOOLSDIRECTORY=/opt/tools" >>"$GITHUB_ENV"
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress
      - run: python dev.py test
      - run: python dev.py build

      - name: Install, self-test and remove on Linux
        if: runner.os == 'Linux'
        run: |
          dpkg-deb --field dist/vaxgui_*.deb Depends | grep -F "libc6 (>= 2.35)"
          apt-get install --yes ./dist/vaxgui_*.deb
          xvfb-run --auto-servernum --server-args "-screen 0 1366x768x24" vaxgui self-test
          apt-get purge --yes vaxgui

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
          .venv/bin/python -c 'import sys; from resources.installers.macos import hdiutil
          hdiutil(*sys.argv[1:])' attach dist/*.dmg -readonly -nobrowse -mountpoint "$RUNNER_TEMP/volume"
          "$RUNNER_TEMP/volume/vaxgui.app/Contents/MacOS/vaxgui" self-test

      - uses: actions/upload-artifact@v7
        with:
          name: vaxgui-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.deb
            dist/*.tar.gz
            dist/*-setup.exe
            dist/*.dmg
