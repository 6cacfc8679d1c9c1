# shellcheck shell=bash
# Finds or installs what the other scripts need. Sourced; written for bash 3.2.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
CACHE=${PETRICOVER_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/petricover}
WASM=wasm32-unknown-unknown
TRUNK_VERSION=0.21.14
PM4PY_VERSION=2.7.23.11
OLDEST_NODE=20
cd "$ROOT" || exit 1
PATH="$CACHE/tools/bin:$ROOT/node_modules/.bin:$PATH"

say() { printf '==> %s\n' "$*" >&2; }
die() { printf 'error: %s\n' "$*" >&2; exit 1; }
has() { command -v "$1" >/dev/null 2>&1; }
is_version() { [ "$("$1" --version 2>/dev/null | cut -d' ' -f2)" = "$2" ]; }

# shellcheck source=scripts/lib/prebuilt.sh
. "$ROOT/scripts/lib/prebuilt.sh"

require_basics() {
  local missing='' oldest_rust
  has rustup && has cargo || missing="$missing
  rustup, with a stable toolchain: see https://rustup.rs"
  has node && has npm || missing="$missing
  Node.js $OLDEST_NODE or later, with npm: see https://nodejs.org"
  [ -z "$missing" ] || die "please install:$missing"
  [ "$(node -p 'parseInt(process.versions.node)')" -ge $OLDEST_NODE ] ||
    die "Node.js $OLDEST_NODE or later is needed: see https://nodejs.org"
  oldest_rust=$(sed -n 's/^rust-version = "1\.\([0-9]*\)"/\1/p' Cargo.toml)
  [ "$(rustc --version | cut -d. -f2)" -ge "$oldest_rust" ] ||
    die "Rust 1.$oldest_rust or later is needed: run 'rustup update stable'"
}

can_use_apt() { [ "$(id -u)" = 0 ] && [ -f /etc/debian_version ] && has apt-get; }

apt_install() {
  dpkg -s "$@" >/dev/null 2>&1 && return
  can_use_apt || return 1
  say "Installing Debian's $*"
  apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >&2
}

# install_from_conda BINARY VERSION: conda-forge's build, for those who have micromamba.
install_from_conda() {
  local home=$CACHE/tools/conda/$1
  has micromamba && micromamba create --yes --quiet --prefix "$home" --channel conda-forge "$1=$2" >/dev/null 2>&1 &&
    is_version "$home/bin/$1" "$2" && mkdir -p "$CACHE/tools/bin" && ln -sf "$home/bin/$1" "$CACHE/tools/bin/$1"
}

# ensure_tool CRATE BINARY VERSION [cargo options]
ensure_tool() {
  local crate=$1 binary=$2 version=$3
  shift 3
  is_version "$binary" "$version" && return
  # Where rustup could not download the target, other downloads would only waste time.
  [ "$RELEASES" != none ] && has_wasm_target && install_prebuilt "$binary" "$version" && return
  [ "$binary" = trunk ] && install_from_conda trunk "$version" && return
  say "Building $crate $version into $CACHE; this happens once, and takes some minutes"
  CARGO_PROFILE_DEV_DEBUG=false cargo install "$crate" --version "$version" --bin "$binary" \
    --debug --force --root "$CACHE/tools" "$@"
}

ensure_node_modules() {
  cmp -s package-lock.json node_modules/.installed-lock && return
  say 'Installing the npm packages'
  # Given a link, npm would empty the folder that it leads to.
  rm -rf node_modules
  npm ci --no-audit --no-fund --ignore-scripts >&2
  cp package-lock.json node_modules/.installed-lock
}

has_wasm_target() { [ -d "$(rustc --print sysroot)/lib/rustlib/$WASM" ]; }

ensure_wasm_compiler() {
  has_wasm_target && return
  [ -d "$CACHE/debian-rust" ] && dpkg -s rust-web-src >/dev/null 2>&1 && return
  rustup target add $WASM >&2 && return
  say 'rustup cannot add the wasm target, so the standard library is built from source'
  apt_install rustc-web cargo-web rust-web-src rust-web-clippy ||
    die "the wasm target is missing: run 'rustup target add $WASM' where downloads work"
  mkdir -p "$CACHE/debian-rust"
  for tool in cargo rustc cargo-clippy clippy-driver; do ln -sf "/usr/bin/$tool" "$CACHE/debian-rust/$tool"; done
}

ensure_site_tools() {
  require_basics
  ensure_node_modules
  ensure_wasm_compiler
  ensure_tool trunk trunk $TRUNK_VERSION --locked
  ensure_tool wasm-bindgen-cli wasm-bindgen \
    "$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)"
}

# Runs a command with a cargo that can build for the browser.
with_wasm() {
  if has_wasm_target; then
    "$@"
    return
  fi
  # Debian's compiler has the standard library's source but no linker; rustup's has the linker.
  local linker
  linker="$(rustc --print sysroot)/lib/rustlib/$(rustc -vV | sed -n 's/^host: //p')/bin/rust-lld"
  env PATH="$CACHE/debian-rust:$PATH" RUSTC="$CACHE/debian-rust/rustc" RUSTC_BOOTSTRAP=1 \
    CARGO_UNSTABLE_BUILD_STD=std,panic_abort CARGO_TARGET_DIR="$ROOT/target/debian" \
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER="$linker" "$@"
}

# optimise_wasm FILE: in place, and for speed. Ordered by name, the copies of a generic function are
# neighbours, so gzip finds what they share.
optimise_wasm() { wasm-opt -O2 --reorder-functions-by-name --strip-debug --strip-producers "$1" -o "$1"; }

# Sets CHROME, unless Playwright's own browser is to be used.
ensure_browser() {
  local candidate
  for candidate in "${CHROME:-}" google-chrome google-chrome-stable chromium chromium-browser \
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome'; do
    if [ -n "$candidate" ] && has "$candidate"; then
      CHROME=$(command -v "$candidate")
      export CHROME
      return
    fi
    [ -z "$candidate" ] || [ "$candidate" != "${CHROME:-}" ] || die "CHROME is '$CHROME', which is no program"
  done
  if can_use_apt && apt_install chromium fonts-dejavu-core; then
    export CHROME=/usr/bin/chromium
    return
  fi
  export PLAYWRIGHT_BROWSERS_PATH="$CACHE/browsers"
  playwright install chromium >&2 || die 'no browser was found: install Chrome, or set CHROME to one'
}

# Sets FIREFOX and WEBKIT to the browsers of the smoke test, each where it is found or can be installed.
ensure_other_browsers() {
  local candidate
  [ -n "${FIREFOX:-}" ] || has firefox-esr || has firefox || apt_install firefox-esr || true
  for candidate in firefox-esr firefox /Applications/Firefox.app/Contents/MacOS/firefox; do
    [ -n "${FIREFOX:-}" ] || ! has "$candidate" || FIREFOX=$(command -v "$candidate")
  done
  if { has WebKitWebDriver && has xvfb-run && has xauth; } || apt_install webkit2gtk-driver xvfb xauth; then
    for candidate in /usr/{lib/*,libexec}/webkit{2gtk,gtk}-*/MiniBrowser; do
      [ -n "${WEBKIT:-}" ] || [ ! -x "$candidate" ] || WEBKIT=$candidate
    done
  fi
  export FIREFOX WEBKIT
}

# Sets PM4PY_PYTHON to a Python in which the tests can load our PNML as pm4py does.
ensure_pm4py() {
  local home=$CACHE/pm4py
  export PM4PY_PYTHON=$home/bin/python
  [ "$(cat "$home/installed-version" 2>/dev/null)" = $PM4PY_VERSION ] && return
  say "Installing pm4py $PM4PY_VERSION into $home"
  python3 -c 'import ensurepip' 2>/dev/null || apt_install python3-venv || true
  if python3 -m venv "$home" && "$PM4PY_PYTHON" -m pip install --quiet "pm4py==$PM4PY_VERSION" >&2; then
    echo $PM4PY_VERSION >"$home/installed-version"
  else
    [ -z "${CI:-}" ] || die 'CI needs pm4py, and so Python 3.11 or later'
  fi
}

ensure_latex() {
  has pdflatex && kpsewhich tikz.sty >/dev/null || apt_install texlive-latex-base texlive-pictures ||
    [ -z "${CI:-}" ] || die 'CI needs pdflatex with TikZ'
}
