"""Prints each alert once, until Ctrl+C.

    pip install confluent-kafka
    python3 examples/consumer.py BROKERS [TOPIC]
"""
import json
import sys

from confluent_kafka import Consumer

consumer = Consumer({"bootstrap.servers": sys.argv[1], "group.id": "alert-printer", "auto.offset.reset": "earliest"})
consumer.subscribe([sys.argv[2] if len(sys.argv) > 2 else "graph.alerts"])

# After a worker's crash an alert may come again, with the same id. A real consumer would keep these ids on disk.
seen = set()
try:
    while True:
        message = consumer.poll(1)
        if message is None:
            continue
        if message.error():
            print(message.error(), file=sys.stderr)
            continue

        result = json.loads(message.value())
        alert = result["alert"]
        if alert["id"] in seen:
            continue
        seen.add(alert["id"])

        # Names come from the producers. repr() keeps their control characters away from the terminal.
        print(f"{result['stream']!r} changed at {alert['onsetTime']}: {alert['summary']!r}")
        print("  most of all:", [node["id"] for node in alert["topNodes"][:5]], flush=True)
except KeyboardInterrupt:
    pass
finally:
    consumer.close()
