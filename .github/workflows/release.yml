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

  android:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      # The runner names its NDK in ANDROID_NDK_ROOT.
      - run: npm run build -- android.arm64 android.x86_64
      - uses: actions/upload-artifact@v4
        with:
          name: android
          path: addons/timbrel/bin/libtimbrel.android.*.so

  package:
    needs: [macos, windows, android]
    runs-on: ubuntu-latest
    # Debian 12's compilers decide the oldest glibc that the libraries need.
    container:
      image: node:22-bookworm
      options: --shm-size=2g
    permissions:
      contents: write
    env:
      GODOT_WEB_TEMPLATE: official
      GODOT_WEB_THREADS_TEMPLATE: official
      GODOT_WINDOWS_TEMPLATE: official
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: >-
          apt-get update && apt-get install --yes --no-install-recommends
          gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-mingw-w64-x86-64 qemu-user wine wine64
          chromium xvfb xauth libgl1 libgl1-mesa-dri gh
      - run: bash .ci/run
      # The version that Godot's official templates are built with.
      - uses: mymindstorm/setup-emsdk@v14
        with:
          version: 4.0.20
          no-cache: true
      - run: npm run test:platforms
      - uses: actions/download-artifact@v4
        with:
          pattern: "{macos,android}"
          merge-multiple: true
          path: build/libraries
      - run: npm run package -- build/libraries/*
      - run: npm pack --pack-destination dist
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: dist/timbrel-*
      - if: github.ref_type == 'tag'
        run: gh release create "$GITHUB_REF_NAME" dist/timbrel-* --draft --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
