"""The entry points beside the asymptotics of a diagonal."""
