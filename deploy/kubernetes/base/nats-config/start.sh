# Usage: sh start.sh CONFIGURATION
#
# NATS parses a variable's value as configuration: the password 4e2f is a syntax error, and ab#cd becomes ab.
# So each byte is handed over as an escape. A flag would put the password in the process list.
set -eu

: "${GNNA_NATS_PASSWORD:?must not be empty}"
hex=$(printf %s "$GNNA_NATS_PASSWORD" | od -A n -v -t x1 | tr -d ' \n')
escapes=$(printf %s "$hex" | sed 's/../\\x&/g')
export NATS_PASSWORD="\"$escapes\""

# Servers give each other the password inside a URL, where hexadecimal is safe.
routes=
for peer in ${NATS_PEERS:-}; do
  routes="$routes\"nats://route:$hex@$peer\","
done
export NATS_ROUTE_PASSWORD="\"$hex\"" NATS_ROUTES="[$routes]"

exec nats-server --config "$1"
