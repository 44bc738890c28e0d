"""/healthz, /metrics and the status page. Nothing here changes anything."""
