"""Values, terms and JMA's fixed sentences, in Japanese and English."""
