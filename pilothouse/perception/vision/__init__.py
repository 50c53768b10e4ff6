"""From pixels to colours, symbols, light panels, holes, rings and buoys."""
