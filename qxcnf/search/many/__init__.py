"""All MUSes and MCSes."""
