"""What templates see: plain, frozen values, already in the channel's language."""
