"""The plant survey: from logged readings to demand, pipe sizes and pumps."""
