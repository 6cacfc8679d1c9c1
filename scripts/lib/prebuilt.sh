# shellcheck shell=bash
# Installs the official release of Trunk or wasm-bindgen. Sourced by tools.sh.

# A site with GitHub's layout of releases, or `none`.
RELEASES=${PETRICOVER_RELEASES:-https://github.com}
# A firewall may drop a connection without refusing it. After this long, building is the better bet.
STALLED_SECONDS=20

# release_platform LINUX_LIBC: the name that releases give this machine. Fails where there are none.
release_platform() {
  local processor
  case $(uname -m) in
    x86_64) processor=x86_64 ;;
    arm64 | aarch64) processor=aarch64 ;;
    *) return 1 ;;
  esac
  case $(uname -s) in
    Linux) echo "$processor-unknown-linux-$1" ;;
    Darwin) echo "$processor-apple-darwin" ;;
    *) return 1 ;;
  esac
}

# download URL FILE
download() {
  curl --fail --silent --show-error --location --proto-redir =https \
    --connect-timeout $STALLED_SECONDS --speed-time $STALLED_SECONDS --output "$2" "$1"
}

sha256() { if has sha256sum; then sha256sum; else shasum -a 256; fi <"$1" | cut -d' ' -f1; }

# install_prebuilt BINARY VERSION: says why if it fails, and then leaves nothing behind.
# Callers test its status, which turns `set -e` off, so every step is tested here.
install_prebuilt() (
  binary=$1 version=$2
  give_up() { say "The prebuilt $binary is not used: $*"; exit 1; }

  case $binary in
    trunk)
      platform=$(release_platform gnu) || give_up 'there is none for this machine'
      archive=$RELEASES/trunk-rs/trunk/releases/download/v$version/trunk-$platform.tar.gz
      checksum=$archive.sha256
      member=trunk
      ;;
    wasm-bindgen)
      platform=$(release_platform musl) || give_up 'there is none for this machine'
      folder=wasm-bindgen-$version-$platform
      archive=$RELEASES/wasm-bindgen/wasm-bindgen/releases/download/$version/$folder.tar.gz
      checksum=$archive.sha256sum
      member=$folder/wasm-bindgen
      ;;
    *) give_up 'no release of it is known' ;;
  esac

  has curl || give_up 'downloading needs curl'
  mkdir -p "$CACHE/tools/bin" || give_up "$CACHE cannot be written"
  scratch=$(mktemp -d "$CACHE/download.XXXXXX") || give_up "$CACHE cannot be written"
  trap 'rm -rf "$scratch"' EXIT

  say "Downloading $archive"
  download "$checksum" "$scratch/checksum" || give_up 'its checksum could not be downloaded'
  download "$archive" "$scratch/archive" || give_up 'it could not be downloaded'
  published=$(awk 'NR == 1 { print $1 }' "$scratch/checksum")
  [ -n "$published" ] || give_up 'its published checksum is empty'
  [ "$published" = "$(sha256 "$scratch/archive")" ] || give_up 'it does not match its published checksum'
  tar -xzf "$scratch/archive" -C "$scratch" "$member" || give_up 'it could not be unpacked'
  is_version "$scratch/$member" "$version" || give_up "it does not run here as version $version"
  mv -f "$scratch/$member" "$CACHE/tools/bin/$binary"
)
