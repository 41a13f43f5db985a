"""JTG 3363 and JTG 3362."""
