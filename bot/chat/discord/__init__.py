"""Discord, through discord.py. `payload` does not import the SDK, so a preview starts quickly."""
