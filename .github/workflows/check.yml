# Linted with actionlint, but never run: the project has no public repository yet.
name: check

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:
    inputs:
      thorough:
        type: boolean
        default: false

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # The scripts install Debian's packages.
    container: rust:1.95-bookworm
    timeout-minutes: 240
    env:
      CARGO_TARGET_DIR: /var/tmp/target
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the API is compared with each release's
      - run: git config --global --add safe.directory "$PWD"
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: apt-get update && apt-get install -y python3-venv
      - run: rustup component add clippy rustfmt
      - run: .ci/run
      - if: inputs.thorough
        run: |
          apt-get install -y gcc-mingw-w64-x86-64 wine wine64 gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
          scripts/checks/test-install.sh
          scripts/checks/platforms.sh
