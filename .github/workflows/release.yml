name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

jobs:
  macos:
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm test -- test/engine compiled game.test
      - run: lipo addons/timbrel/bin/libtimbrel.macos.universal.dylib -verify_arch x86_64 arm64
      - uses: actions/upload-artifact@v4
        with:
          name: macos
          path: addons/timbrel/bin/libtimbrel.macos.universal.dylib

  # The zip's Windows library is cross-built. This shows that a Windows host builds and runs it too.
  windows:
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm test -- test/engine compiled game.test

  package:
    needs: [macos, windows]
    runs-on: ubuntu-latest
    # Debian 12's compilers decide the oldest glibc that the libraries need.
    container: node:22-bookworm
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: >-
          apt-get update && apt-get install --yes --no-install-recommends
          gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-mingw-w64-x86-64 qemu-user wine wine64 gh
      - run: bash .ci/run
      - run: npm run test:platforms
      - uses: actions/download-artifact@v4
        with:
          name: macos
          path: build/macos
      - run: npm run package -- build/macos/libtimbrel.macos.universal.dylib
      - run: npm pack --pack-destination dist
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: dist/timbrel-*
      - if: github.ref_type == 'tag'
        run: gh release create "$GITHUB_REF_NAME" dist/timbrel-* --draft --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
