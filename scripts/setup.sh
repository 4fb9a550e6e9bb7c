# shellcheck shell=bash
# Sourced by the other scripts, from the root of the checkout. Installs only what is missing.

export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 TESTINGPLATFORM_TELEMETRY_OPTOUT=1

fail() {
  echo "error: $*" >&2
  exit 1
}

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

# dotnet reads global.json, so this fails if only another major version is installed.
has_sdk() { dotnet --version >/dev/null 2>&1; }

as_root() {
  if [[ $EUID -eq 0 ]]; then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    fail "Installing system packages needs root, and sudo is missing. Run this as root, then try again: $*"
  fi
}

install_packages() {
  local package missing=()
  for package in "$@"; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null | grep -cx installed) -gt 0 ]] ||
      missing+=("$package")
  done
  [[ ${#missing[@]} -gt 0 ]] || return 0
  echo "Installing system packages: ${missing[*]}"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends "${missing[@]}"
}

# .NET needs ICU, whose package has another number in each release of the system.
install_icu() {
  [[ -z $(compgen -G '/usr/lib/*/libicuuc.so.*') ]] || return 0
  as_root apt-get update -qq
  install_packages "$(apt-cache search --names-only '^libicu[0-9]+$' | cut -d ' ' -f 1 | sort -V | tail -n 1)"
}

use_home_sdk() { export DOTNET_ROOT=$HOME/.dotnet PATH=$HOME/.dotnet:$PATH; }

# Microsoft's own installer, into the user's home: Debian has no package of the SDK.
install_sdk() {
  local folder=$HOME/.dotnet installer
  use_home_sdk
  has_sdk && return
  has_apt || fail "The .NET 10 SDK is missing. Install it from https://dotnet.microsoft.com/download/dotnet/10.0, then try again."
  install_icu
  echo "Installing the .NET 10 SDK into $folder"
  installer=$(curl --fail --silent --show-error --location https://dot.net/v1/dotnet-install.sh) ||
    fail "The installer of .NET could not be downloaded. Check the network, or install the .NET 10 SDK yourself."
  bash -s -- --channel 10.0 --install-dir "$folder" <<<"$installer"
  hash -r
  has_sdk || fail "The SDK in $folder does not start. Run '$folder/dotnet --version' to see why."
  echo "To use it outside these scripts: export DOTNET_ROOT=\"$folder\" PATH=\"$folder:\$PATH\""
}

# The build needs it to bundle the studio.
install_node() {
  if ! command -v npm >/dev/null; then
    has_apt || fail "Node.js is missing. Install version 20 or later from https://nodejs.org, then try again."
    install_packages nodejs npm
  fi
  [[ $(node --print 'parseInt(process.versions.node)') -ge 20 ]] ||
    fail "Node.js $(node --version) is too old. Install version 20 or later from https://nodejs.org, then try again."
}

# Usage: install_node_packages FOLDER. Installs again when the lock file has changed, or the build has left the linters out.
install_node_packages() {
  [[ $1/node_modules/.package-lock.json -nt $1/package-lock.json && -e $1/node_modules/.bin/eslint ]] ||
    (cd "$1" && npm ci --no-audit --no-fund)
}

# Usage: set_up run|test|long|train
set_up() {
  local packages
  read -ra packages <<<"$(awk -v purpose="$1" '$1 == "run" || $1 == purpose { printf "%s ", $2 }' scripts/system-packages.txt)"
  if has_apt; then
    install_packages "${packages[@]}"
  else
    echo "Only Debian and Ubuntu are set up automatically. If something is missing, install your system's form of: ${packages[*]}" >&2
  fi
  has_sdk || install_sdk
  install_node
}
