name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

# "official" is the release that tools/setup pins by its checksum. Debian's own copies move.
env:
  GODOT: official
  QUICKJS: official
  GODOT_WEB_TEMPLATE: official
  GODOT_WEB_THREADS_TEMPLATE: official
  GODOT_WINDOWS_TEMPLATE: official

jobs:
  apple:
    runs-on: macos-latest
    env:
      MACOS_LIBRARY: addons/timbrel/bin/libtimbrel.macos.universal.dylib
      HAS_KEYS: ${{ secrets.APPLE_CERTIFICATE != '' }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm test -- test/engine compiled game.test
      - run: npm run build -- ios.arm64
      - run: otool -D addons/timbrel/bin/libtimbrel.ios.arm64.dylib | grep '^@rpath/.*\.framework/'
      - run: lipo "$MACOS_LIBRARY" -verify_arch x86_64 arm64
      - name: Sign with a Developer ID, and notarize
        if: env.HAS_KEYS == 'true'
        env:
          CERTIFICATE: ${{ secrets.APPLE_CERTIFICATE }}
          CERTIFICATE_PASSWORD: ${{ secrets.APPLE_CERTIFICATE_PASSWORD }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APP_PASSWORD: ${{ secrets.APPLE_APP_PASSWORD }}
          TEAM_ID: ${{ secrets.APPLE_TEAM_ID }}
        run: |
          keychain="$RUNNER_TEMP/signing.keychain-db"
          password="$(uuidgen)"
          base64 --decode <<< "$CERTIFICATE" > "$RUNNER_TEMP/certificate.p12"
          security create-keychain -p "$password" "$keychain"
          security unlock-keychain -p "$password" "$keychain"
          security import "$RUNNER_TEMP/certificate.p12" -k "$keychain" -P "$CERTIFICATE_PASSWORD" -T /usr/bin/codesign
          security set-key-partition-list -S apple-tool:,apple: -k "$password" "$keychain"
          security list-keychains -d user -s "$keychain"
          codesign --force --timestamp --options runtime --sign "Developer ID Application" "$MACOS_LIBRARY"
          ditto -c -k "$MACOS_LIBRARY" "$RUNNER_TEMP/library.zip"
          xcrun notarytool submit "$RUNNER_TEMP/library.zip" --wait --output-format json \
            --apple-id "$APPLE_ID" --password "$APP_PASSWORD" --team-id "$TEAM_ID" > "$RUNNER_TEMP/result.json"
          jq --exit-status '.status == "Accepted"' "$RUNNER_TEMP/result.json"
      # Without the keys, this is the linker's ad hoc signature.
      - run: codesign --verify --strict "$MACOS_LIBRARY"
      - uses: actions/upload-artifact@v4
        with:
          name: apple
          path: addons/timbrel/bin/*.dylib

  # The zip gets this job's library, so that the one that ships has run the suites on Windows.
  windows:
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm test -- test/engine compiled game.test
      - run: npm run test:platforms
      - uses: actions/upload-artifact@v4
        with:
          name: windows
          path: addons/timbrel/bin/*.dll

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

  csharp:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 8.0.x
      - run: npm run build
      - run: dotnet build test/csharp

  package:
    needs: [apple, windows, android, csharp]
    runs-on: ubuntu-latest
    # Debian 12's compilers decide the oldest glibc that the libraries need.
    container:
      image: node:22-bookworm
      options: --shm-size=2g
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: >-
          apt-get update && apt-get install --yes --no-install-recommends
          gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-mingw-w64-x86-64 qemu-user
          chromium xvfb xauth libgl1 libgl1-mesa-dri gh
      - run: bash .ci/run
      # The version that Godot's official templates are built with.
      - uses: mymindstorm/setup-emsdk@v14
        with:
          version: 4.0.20
          no-cache: true
      - run: npm run test:platforms -- --no-wine
      - uses: actions/download-artifact@v4
        with:
          pattern: "{apple,android,windows}"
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
