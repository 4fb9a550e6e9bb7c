name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

# The recordings in ../shared are not part of the repository. With CI empty, the tests that need them are skipped.
jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - run: CI= .ci/run

  long-scenarios:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: CI= scripts/test --all

  test-elsewhere:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: windows-latest, ffmpeg: choco install ffmpeg --no-progress }
          - { os: macos-latest, ffmpeg: brew install ffmpeg }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: ${{ matrix.ffmpeg }}
      - run: CI= scripts/test

  publish:
    strategy:
      fail-fast: false
      matrix:
        platform: [win-x64, linux-x64, linux-arm64, osx-arm64]
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - run: scripts/publish ${{ matrix.platform }} viplive
      # An artifact is a zip, which is what Windows opens, but which forgets that a file is a program.
      - if: matrix.platform != 'win-x64'
        run: tar --create --gzip --file viplive.tar.gz viplive
      - uses: actions/upload-artifact@v4
        with:
          name: viplive-${{ matrix.platform }}
          path: ${{ matrix.platform == 'win-x64' && 'viplive' || 'viplive.tar.gz' }}
          if-no-files-found: error

  # Each download, started on the real system that it is for.
  start:
    needs: publish
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: win-x64, os: windows-latest }
          - { platform: linux-x64, os: ubuntu-latest }
          - { platform: linux-arm64, os: ubuntu-24.04-arm }
          - { platform: osx-arm64, os: macos-latest }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 10
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: viplive-${{ matrix.platform }}
      - if: matrix.platform != 'win-x64'
        run: tar -xzf viplive.tar.gz --strip-components 1
      - run: ./viplive demo --seconds 10 --record take.mcap && ./viplive refine take.mcap --out out
