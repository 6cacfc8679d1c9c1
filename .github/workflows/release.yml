# Drafts a release for a tag such as v0.1.0, with the page, the npm package and the command line.
# It publishes nothing: a person reads the draft first.
name: Draft a release

on:
  push:
    tags: ['v[0-9]*']

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  packages:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - name: Check that the tag names this version
        run: grep -Fx "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - run: scripts/package out
      - uses: actions/upload-artifact@v7
        with:
          name: packages
          path: out
          if-no-files-found: error

  cli:
    strategy:
      matrix:
        include:
          # The binary needs a C library at least as new as the one that it was built with.
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: macos-15-intel, target: x86_64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v7
      - run: cargo build --release --locked --target "$TARGET"
      - name: Check a net
        run: |
          "target/$TARGET/release/petricover" check www/gallery/mutex.petri
      # An artifact loses its files' permissions, and an archive keeps them.
      - name: Pack
        run: |
          name=petricover-${GITHUB_REF_NAME#v}-$TARGET
          mkdir out "$name"
          cp README.md LICENSE-* "$name"
          if [ "$RUNNER_OS" = Windows ]; then
            cp "target/$TARGET/release/petricover.exe" "$name"
            7z a "out/$name.zip" "$name"
          else
            cp "target/$TARGET/release/petricover" "$name"
            tar -czf "out/$name.tar.gz" "$name"
          fi
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: out
          if-no-files-found: error

  release:
    needs: [packages, cli]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: out
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" out/* --draft --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
