#!/bin/sh
# The Model Checking Contest's entry point. It is called in the folder of an instance,
# with the examination in BK_EXAMINATION and the seconds for it in BK_TIME_CONFINEMENT.
set -eu

enpac=enpac
for candidate in "${BK_BIN_PATH:-}" "$(dirname -- "$0")"; do
	if [ -n "$candidate" ] && [ -f "$candidate/enpac" ]; then
		enpac=$candidate/enpac
		break
	fi
done

if ! command -v "$enpac" >/dev/null; then
	echo "BenchKit_head.sh: enpac is not in \$BK_BIN_PATH, beside this script or on the PATH" >&2
	echo CANNOT_COMPUTE
	exit 1
fi
exec "$enpac" benchkit
