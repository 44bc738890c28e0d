"""Safety check-ins. `rules`, `wording` and `sheet` are pure; `service` runs the rest."""
