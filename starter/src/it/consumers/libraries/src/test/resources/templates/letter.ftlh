<p>Dear ${name}</p>
