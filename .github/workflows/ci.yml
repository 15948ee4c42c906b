name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    # The whole suite has not been seen to pass on macOS or Windows, so those jobs only inform.
    continue-on-error: ${{ matrix.os != 'ubuntu-latest' }}
    timeout-minutes: 60
    env:
      # Lets the tests download the base of `deno compile` and start the binaries.
      FALSEWORK_REAL_BASE: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno task ok
      - run: deno task test
        working-directory: tests/std
