"""CPMpy's constraints: checking them, and translating them into inequalities."""
