# Pushing a tag such as v0.2.0 builds the program for each system and drafts a release.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

env:
  RUSTUP_TOOLCHAIN: 1.95.0

defaults:
  run:
    shell: bash

jobs:
  check:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile default
      - name: The tag is the crate's version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(cargo metadata --no-deps --format-version 1 | jq -r '.packages[0].version')"
      - run: .ci/run
      - uses: EmbarkStudios/cargo-deny-action@v2
        with:
          command: check licenses sources bans

  build:
    needs: check
    strategy:
      matrix:
        include:
          - { target: x86_64-unknown-linux-gnu, runner: ubuntu-24.04 }
          - { target: aarch64-unknown-linux-gnu, runner: ubuntu-24.04-arm }
          - { target: x86_64-apple-darwin, runner: macos-15-intel }
          - { target: aarch64-apple-darwin, runner: macos-15 }
          - { target: x86_64-pc-windows-msvc, runner: windows-2025, ending: .exe }
    runs-on: ${{ matrix.runner }}
    env:
      TARGET: ${{ matrix.target }}
      PROGRAM: target/${{ matrix.target }}/release/taxiscope${{ matrix.ending }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --target "$TARGET"
      - name: Build for any Linux with glibc 2.17 or later
        if: runner.os == 'Linux'
        run: |
          pipx install cargo-zigbuild==0.20.1
          python3 -m venv zig && zig/bin/pip install ziglang==0.14.1
          CARGO_ZIGBUILD_PYTHON_PATH="$PWD/zig/bin/python" cargo zigbuild --release --locked --target "$TARGET.2.17"
      - if: runner.os != 'Linux'
        run: cargo build --release --locked --target "$TARGET"
      - name: It solves a city
        run: '"$PROGRAM" solve chicago-2024'
      - name: Pack it with its manual
        run: |
          folder="taxiscope-$TARGET"
          mkdir -p "$folder/completions"
          cp -R "$PROGRAM" README.md CHANGELOG.md LICENSE docs "$folder"
          .ci/notices "$TARGET" > "$folder/THIRD-PARTY-LICENCES.txt"
          "$PROGRAM" man > "$folder/taxiscope.1"
          for shell in bash zsh fish; do
            "$PROGRAM" completions "$shell" > "$folder/completions/taxiscope.$shell"
          done
          tar -czf "$folder.tar.gz" "$folder"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: taxiscope-${{ matrix.target }}.tar.gz
          if-no-files-found: error

  draft:
    needs: build
    if: github.ref_type == 'tag'
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: sha256sum taxiscope-*.tar.gz > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --verify-tag --notes "See CHANGELOG.md." taxiscope-*.tar.gz SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
