"""Pure translation between what people and programs send and what the hub means. No I/O."""
