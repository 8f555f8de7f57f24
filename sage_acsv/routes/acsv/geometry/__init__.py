"""Which points matter: the support, critical points and minimality."""
