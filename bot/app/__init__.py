"""The service: every part wired to one asyncio loop."""
