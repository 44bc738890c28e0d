"""Values, terms and JMA's fixed sentences, in a channel's language."""
