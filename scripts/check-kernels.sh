#!/bin/sh
# usage: scripts/check-kernels.sh PROGRAM
#
# Fails if an optimised build calls a vector intrinsic as a function, which makes a kernel several
# times as slow. It looks at the symbols, so it needs no processor that can run the kernel.
set -eu
symbols=$(nm --demangle "$1")
echo "$symbols" | grep -q subdivision_solver || { echo "error: $1 has no symbols" >&2; exit 1; }
if echo "$symbols" | grep -E '::_mm[0-9]*_'; then
    echo "error: these intrinsics are not inlined; look for a closure in a vector kernel" >&2
    exit 1
fi
