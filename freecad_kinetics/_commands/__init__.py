"""The command line: its arguments, what they are about, and each verb."""
