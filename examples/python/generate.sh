#!/usr/bin/env bash
# Usage: generate.sh [FOLDER]. Writes the package viplive.v1 from the contract, by default beside the client.
# Needs `pip install grpcio-tools`, or Debian's python3-grpc-tools and python3-grpcio. PYTHON names another interpreter.
set -euo pipefail
here=$(dirname "$0")
folder=${1:-$here}
"${PYTHON:-python3}" -m grpc_tools.protoc --proto_path="$here/../../proto" --python_out="$folder" --grpc_python_out="$folder" \
  "${@:2}" viplive/v1/geometry.proto viplive/v1/pose.proto
