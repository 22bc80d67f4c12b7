// Empty on purpose. Libraries' declarations that ask for Node's types get this, and so let none into the check.
