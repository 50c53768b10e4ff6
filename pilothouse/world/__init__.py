"""The vocabulary that every layer shares: time, frames, messages, orders and beliefs."""
