"""Sends an hour of a made-up office's mail, one snapshot a minute. After 40 minutes its two teams start to mix.

    pip install confluent-kafka
    python3 examples/producer.py BROKERS [STREAM]
"""
import itertools
import json
import random
import sys
from datetime import datetime, timedelta, timezone

from confluent_kafka import Producer

brokers = sys.argv[1]
stream = sys.argv[2] if len(sys.argv) > 2 else "teams"
people = [(team, f"{team}-{number}") for team in ("sales", "support") for number in range(20)]
start = datetime.now(timezone.utc) - timedelta(hours=1)
random.seed(1)


def who_wrote(minute):
    within, between = (0.4, 0.02) if minute < 40 else (0.2, 0.2)
    for (team_a, a), (team_b, b) in itertools.combinations(people, 2):
        if random.random() < (within if team_a == team_b else between):
            yield [a, b]


def check(error, _message):
    if error:
        sys.exit(f"A snapshot was not delivered: {error}")


producer = Producer({
    "bootstrap.servers": brokers,
    # A retry must not put a stream's snapshots out of order.
    "enable.idempotence": True,
    # The same partition for a key as Java clients and `multirdpg publish` choose.
    "partitioner": "murmur2_random",
    "message.timeout.ms": 30000,
})
for minute in range(60):
    snapshot = {
        "time": (start + timedelta(minutes=minute)).isoformat(),
        "edges": list(who_wrote(minute)),
        # Optional. Without it the communities are learnt.
        "communities": {person: team for team, person in people},
    }
    # The key names the stream.
    producer.produce("graph.snapshots", key=stream, value=json.dumps(snapshot), on_delivery=check)
producer.flush()
print(f"Sent 60 snapshots of {stream}.")
