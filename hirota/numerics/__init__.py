"""The mathematics. Nothing here knows of files, configs or the workflow."""
