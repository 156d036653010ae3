"""Records as a person types them into a form, and all that follows a cable as it is typed."""
