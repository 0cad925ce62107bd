# Builds and tests the downloads of a tag. They are kept as the artifact `downloads`, and published nowhere.
name: release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read
defaults:
  run:
    shell: bash
env:
  # Whoever rebuilds the verifier needs the same compiler. The container below has this one.
  RUSTUP_TOOLCHAIN: "1.95.0"

jobs:
  linux-and-windows:
    runs-on: ubuntu-24.04
    # Ubuntu has Chromium and Firefox only as snaps.
    container: rust:1.95.0-bookworm
    outputs:
      payload: ${{ steps.trial.outputs.payload }}
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: git config --system --add safe.directory "$GITHUB_WORKSPACE"
      - name: The tag names the version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(cargo pkgid -p primeseal | sed 's/.*[@#]//')"
      - run: make dist
      - run: make test-dist
      - id: trial
        run: |
          payload=$(python3 -B tests/downloads/trial.py target/dist/*x86_64-linux.tar.gz)
          echo "payload=$payload" >>"$GITHUB_OUTPUT"
      - uses: actions/upload-artifact@v4
        with:
          name: built-linux-and-windows
          path: target/dist/

  macos:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { part: aarch64-macos, runner: macos-15 }
          - { part: x86_64-macos, runner: macos-15-intel }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: make dist
        env:
          PARTS: ${{ matrix.part }}
      - uses: actions/upload-artifact@v4
        with:
          name: built-${{ matrix.part }}
          path: target/dist/*.tar.gz

  # Each archive, on a machine of its own kind, gives the payload that Linux gave.
  try:
    needs: [linux-and-windows, macos]
    strategy:
      fail-fast: false
      matrix:
        include:
          - { part: x86_64-linux, runner: ubuntu-24.04 }
          - { part: aarch64-linux, runner: ubuntu-24.04-arm }
          - { part: x86_64-windows, runner: windows-2025 }
          - { part: aarch64-macos, runner: macos-15 }
          - { part: x86_64-macos, runner: macos-15-intel }
    runs-on: ${{ matrix.runner }}
    env:
      PART: ${{ matrix.part }}
      PAYLOAD: ${{ needs.linux-and-windows.outputs.payload }}
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: actions/download-artifact@v4
        with:
          pattern: built-*
          merge-multiple: true
          path: downloaded
      - run: python tests/downloads/trial.py downloaded/*-"$PART".* --expect "$PAYLOAD"
      - id: pin
        shell: python
        run: |
          import hashlib, os, pathlib
          (archive,) = pathlib.Path("downloaded").resolve().glob(f"*-{os.environ['PART']}.*")
          with open(os.environ["GITHUB_OUTPUT"], "a", newline="\n") as output:
              print(f"address={archive.as_uri()}", file=output)
              print(f"sha256={hashlib.sha256(archive.read_bytes()).hexdigest()}", file=output)
      - uses: ./
        with:
          address: ${{ steps.pin.outputs.address }}
          sha256: ${{ steps.pin.outputs.sha256 }}
      - run: primeseal --version | grep "commit. $(git rev-parse HEAD)$"

  gather:
    needs: try
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: built-*
          merge-multiple: true
      - run: |
          sha256sum --check SHA256SUMS
          sha256sum -- *-macos.tar.gz >>SHA256SUMS
      - uses: actions/upload-artifact@v4
        with:
          name: downloads
          path: .
