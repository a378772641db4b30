# Runs steps side by side, and prints each one's output whole when it ends. Needs Bash 4.3.

# Most steps keep less than one core busy.
at_once=$(($(getconf _NPROCESSORS_ONLN) + 1))
logs=$(mktemp -d)
trap 'rm -rf "$logs"' EXIT
started=()

# step TITLE COMMAND...: starts the command as soon as there is room for it.
step() {
  while [ "$(jobs -pr | wc -l)" -ge "$at_once" ]; do wait -n || true; done
  local log=$logs/${#started[@]} title=$1
  started+=("$title")
  shift
  (
    set +e
    TIMEFORMAT="== $title: %0R s, with %0U + %0S s of processor time"
    # Not joined by &&, within which a function would go on after a failed command.
    { time (set -e; "$@"); } >"$log" 2>&1
    [ $? != 0 ] || touch "$log.passed"
    printf '\n== %s\n%s\n' "$title" "$(<"$log")"
  ) &
}

# Waits for the steps that have started, and ends the script unless each has passed.
finish_steps() {
  wait
  local index status=0
  for index in "${!started[@]}"; do
    [ -e "$logs/$index.passed" ] || { echo "FAILED: ${started[index]}"; status=1; }
  done
  echo "== $SECONDS s so far"
  [ "$status" = 0 ] || exit 1
}
