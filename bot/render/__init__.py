"""Events to platform-neutral messages."""
