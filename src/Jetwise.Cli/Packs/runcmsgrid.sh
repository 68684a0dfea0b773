#!/bin/sh
# Usage: runcmsgrid.sh EVENTS SEED [CORES]
# Writes cmsgrid_final.lhe in the working folder. The folder of this script is only read.
set -eu

if [ $# -lt 2 ]; then
    echo "usage: runcmsgrid.sh EVENTS SEED [CORES]" >&2
    exit 2
fi

pack=$(dirname -- "$(readlink -f -- "$0")")

# Only the pack's own PDF sets count.
export LHAPDF_DATA_PATH="$pack/pdfs::"

# .NET is to use the widest vectors from its start, and to leave no sockets in the temporary folder.
export DOTNET_MaxVectorTBitWidth="${DOTNET_MaxVectorTBitWidth:-512}" DOTNET_EnableDiagnostics=0

# A short job is mostly .NET's compiling, which is faster if it does not map each page of code twice.
export DOTNET_EnableWriteXorExecute="${DOTNET_EnableWriteXorExecute:-0}"

exec @ENGINE@ run "$pack/card.toml" --warm-up "$pack/warm-up" \
    --events="$1" --seed="$2" --threads="${3:-1}" --output cmsgrid_final.lhe --force --quiet
