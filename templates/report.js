for (const file of document.querySelectorAll(".file")) {
  const link = file.querySelector("a");
  link.href = URL.createObjectURL(new Blob([file.querySelector("pre").textContent]));
  link.hidden = false;
}

const frontData = document.getElementById("front-data");
if (frontData) explore(JSON.parse(frontData.textContent));
