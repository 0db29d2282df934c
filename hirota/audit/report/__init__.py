"""The replication report: its pictures and its text, from the audit's tables."""
